"""A tab's walk-through. It has its own interval and worker, apart from the planner's project."""

from dataclasses import dataclass, field

import streamlit as st

from sbrp_core.classroom.lesson import Lesson
from sbrp_core.classroom.prepare import prepare
from sbrp_core.inputs.samples import sample
from sbrp_core.model.district import District
from sbrp_ui import state, tasks, text
from sbrp_ui.jobs.job import Job
from sbrp_ui.jobs.messages import Output


@dataclass
class Session:
    district: District = field(default_factory=lambda: sample("paper"))
    step: int = 0
    scenario: int = 0
    recentred: bool = False
    lessons: dict[float, Lesson] = field(default_factory=dict)
    """By interval, so that a teacher can solve ahead and then switch at once."""
    job: Job | None = None
    """Always for the present interval."""
    seen: Output | None = None

    @property
    def interval(self) -> float:
        return self.district.settings.interval_pct

    @property
    def lesson(self) -> Lesson | None:
        return self.lessons.get(self.interval)

    def set_interval(self, interval: float) -> None:
        self.take_in()
        self.drop_job()
        self.district = self.district.with_settings(interval_pct=interval)

    def take_in(self) -> None:
        if self.job is not None and (output := self.job.news.output) is not None:
            self.lessons[self.interval], self.seen = output.value, output

    def drop_job(self) -> None:
        if self.job is not None:
            self.job.cancel(grace=0)
        self.job = self.seen = None


def current() -> Session:
    """The session, with all that its worker has sent, and a worker if anything is missing."""
    session = state.remembered("walk-through", Session)
    session.take_in()
    if session.job is None and (session.lesson is None or session.lesson.recentred is None):
        session.job = Job(prepare, session.district)
    return session


def wait(session: Session) -> None:
    """Stands in for what is not solved yet, and redraws the page once it is."""
    ended = session.job.news.ended if session.job else None
    if ended is None or not ended.problems:
        _watch(session)
        return
    for problem in ended.problems:
        st.error(text.markdown(problem))
    st.button("Solve again", on_click=session.drop_job)


@st.fragment(run_every=tasks.REFRESH)
def _watch(session: Session) -> None:
    news = session.job.news if session.job else None
    if news is None or news.output is not session.seen or (news.ended and news.ended.problems):
        st.rerun()
    st.info(f"Solving at ±{session.interval:g}%…", icon="spinner")
