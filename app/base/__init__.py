"""What every feature stands on: the database, the clock, settings, jobs and the furniture of pages."""
