from app.jobs.work import periodic
from app.results.settling import settle


@periodic(seconds=4)
def mark_ended_papers() -> None:
    """Only for promptness: every page that shows a mark settles its papers itself."""
    settle(seconds=30)
