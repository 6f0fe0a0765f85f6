from app.base.jobs.work import periodic
from app.papers.marks.settling import is_hall_handing_in, settle


@periodic(seconds=4)
def mark_ended_papers() -> None:
    """Only for promptness: every page that shows a mark settles its papers itself."""
    if not is_hall_handing_in():
        settle(seconds=30)
