"""Step 4: the loop under both policies, a scenario at a time, and why it stops."""

import streamlit as st

from sbrp_core.classroom.lesson import Loop
from sbrp_core.classroom.recentred import ROUNDS, drift
from sbrp_core.model.wording import count
from sbrp_core.robust.holding import what_holds
from sbrp_core.robust.run import Ending, Role, SelisRun, UnusedLegs
from sbrp_ui.binding import bind
from sbrp_ui.map.scenario import slowed_legs
from sbrp_ui.panels.walk_through.diagram import show_diagram
from sbrp_ui.panels.walk_through.plots import drifting_times, show_plot
from sbrp_ui.panels.walk_through.session import Session, wait
from sbrp_ui.panels.walk_through.wording import outcome

_POLICIES = {
    UnusedLegs.KEEP: "legs not driven stay as they were",
    UnusedLegs.FAST: "legs not driven drop to their fastest",
}


def show(session: Session) -> None:
    lesson = session.lesson
    loops = lesson and (lesson.recentred if session.recentred else lesson.loops)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        stepper = st.container(horizontal=True, vertical_alignment="center")
        st.toggle(
            "Re-centre the interval each round",
            help="As the paper's run appears to have done. For the classroom only.",
            **bind(
                "walk-recentred", session.recentred, lambda on: setattr(session, "recentred", on)
            ),
        )
    if not loops:
        wait(session)
        return
    with stepper:
        number = _stepper(session, max(len(loop.run.scenarios) for loop in loops.values()))
    for column, (policy, loop) in zip(st.columns(2, gap="medium"), loops.items(), strict=True):
        with column:
            _policy(policy, loop, number, session.recentred)
    st.markdown(
        ":gray[Yellow: in every plan so far. Dashed: a depot leg. "
        "The plot has a line for each leg, over the planner's interval in blue.]"
    )


def _stepper(session: Session, scenarios: int) -> int:
    number = min(session.scenario, scenarios - 1)
    st.markdown("**Scenario**", width="content")
    st.segmented_control(
        "Scenario",
        range(scenarios),
        required=True,
        label_visibility="collapsed",
        **bind("walk-scenario", number, lambda n: setattr(session, "scenario", n), "default"),
    )
    return number


def _policy(policy: UnusedLegs, loop: Loop, wanted: int, recentred: bool) -> None:
    run, last = loop.run, len(loop.run.scenarios) - 1
    number = min(wanted, last)
    result = run.scenarios[number].result
    st.subheader(f"{policy}: :gray[{_POLICIES[policy]}]", anchor=False)
    routes, times = st.columns([6, 5], gap="xsmall")
    with routes:
        show_diagram(run.district, result.plan, height=16.5, held=what_holds(run, number).edges)
    with times:
        show_plot(drifting_times(run, number), f"drift-{policy}", height=16.5)
    st.markdown(f"Scenario {number}: {outcome(result)}.  \n{_story(run, number)}")
    if recentred:
        st.warning(_drifted(loop))
    elif number == last:
        st.success(_why_it_stops(loop))
    elif run.scenarios[number + 1].role == Role.CLOSING:
        st.info(f"{_repeat(loop)} This plan is not proven for a slow morning, so one more follows.")
    else:
        st.info("**It goes on.** LP2-4's answer to this plan is a set of times not seen before.")


def _story(run: SelisRun, number: int) -> str:
    scenario = run.scenarios[number]
    if scenario.role == Role.NOMINAL:
        return "The nominal times."
    slowed = count(len(slowed_legs(scenario)), "edge")
    cause = (
        "Every leg is at its slowest" if scenario.role == Role.CLOSING else f"LP2-4 slowed {slowed}"
    )
    new = scenario.result.plan.edges - run.scenarios[number - 1].result.plan.edges
    return f"{cause}, and the plan has {count(len(new), 'new edge') if new else 'no new edge'}."


def _repeat(loop: Loop) -> str:
    if loop.repeats is None:
        spent = "time" if loop.run.ending == Ending.TIME else "count of scenarios"
        return f"**It stops:** its {spent} has run out."
    last = max(s.number for s in loop.run.scenarios if s.role != Role.CLOSING)
    if loop.repeats == last:
        return f"**It stops:** LP2-4 cannot change the times of scenario {last}."
    circle = f"scenario {last} leads back to the times of scenario {loop.repeats}"
    return f"**It stops** in a circle: {circle}."


def _why_it_stops(loop: Loop) -> str:
    if loop.run.scenarios[-1].role == Role.CLOSING:
        return f"{_repeat(loop)} This closing scenario gives the robust plan."
    return f"{_repeat(loop)} Its plan drives only legs at their slowest, so it is the robust plan."


def _drifted(loop: Loop) -> str:
    if loop.repeats is not None:
        return _repeat(loop)
    ends = [ratios[-1] for ratios in drift(loop.run).values()]
    return (
        f"**Only a count stops it.** After the paper's {ROUNDS} rounds, times run from "
        f"{min(ends):,.0%} to {max(ends):,.0%} of nominal. These plans promise nothing about "
        f"±{loop.run.district.settings.interval_pct:g}%."
    )
