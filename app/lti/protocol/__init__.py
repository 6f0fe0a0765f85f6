"""All that needs the `lti` extra. Import these modules inside functions, so that the application starts without it."""
