"""With two variables, the regions and the moving optimum. With others, the objective's path."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sbrp_core.exports.palette import ROUTE_COLOURS
from sbrp_core.interval_lp import regions
from sbrp_core.interval_lp.run import LpRun, LpScenario
from sbrp_core.interval_lp.wording import figure as number
from sbrp_core.model.arrays import Floats
from sbrp_ui import state, text
from sbrp_ui.map.layers import INK

BLUE, ORANGE, GREEN, *_ = ROUTE_COLOURS
GREY = "#7b8794"
TYPE_SIZE = 18
MOST_LINES = 8
"""More constraints than this are seen only as the region's edges."""


def plot(run: LpRun, scenario: LpScenario) -> None:
    if len(run.program.variables) != 2:
        if run.optima:
            _show(objective_figure(run, scenario), "lp-objectives")
        return
    _show(region_figure(run, scenario, state.derived(regions.window_for, run)), "lp-regions")
    st.caption(
        "The loosest region holds the points that some scenario allows, and the tightest those "
        "that every scenario allows. Drag to zoom in, and double-click to zoom out."
    )


def region_figure(run: LpRun, scenario: LpScenario, window: Floats) -> go.Figure:
    program = run.program
    present = regions.of_scenario(scenario.data)
    figure = go.Figure(
        [
            _region("Loosest", regions.loosest(program), window, GREY, 0.14, "dash"),
            _region("This scenario", present, window, BLUE, 0.25, "solid"),
            _region("Tightest", regions.tightest(program), window, GREEN, 0.3, "dot"),
        ]
    )
    if len(program.rows) <= MOST_LINES:
        _add_constraints(figure, run, scenario, window)
    _add_optima(figure, run, scenario, window)
    across, up = map(text.html, program.variables)
    figure.update_xaxes(title_text=across, range=[0, window[0]])
    return figure.update_yaxes(title_text=up, range=[0, window[1]])


def objective_figure(run: LpRun, scenario: LpScenario) -> go.Figure:
    numbers = range(len(run.objectives))
    line = go.Scatter(
        x=list(numbers),
        y=run.objectives,
        text=[number(z) if n == scenario.number else "" for n, z in enumerate(run.objectives)],
        mode="lines+markers+text",
        textposition="top center",
        cliponaxis=False,
        line={"color": BLUE, "width": 3},
        marker_color=[ORANGE if n == scenario.number else BLUE for n in numbers],
        marker_size=[20 if n == scenario.number else 11 for n in numbers],
        hovertemplate="Scenario %{x}: %{y}<extra></extra>",
    )
    figure = go.Figure(line).update_layout(showlegend=False)
    figure.update_xaxes(title_text="Scenario", type="category", fixedrange=True)
    return figure.update_yaxes(title_text=text.html(run.program.objective), fixedrange=True)


def _region(
    name: str, planes: Floats, window: Floats, colour: str, opacity: float, dash: str
) -> go.Scatter:
    """An equality leaves a segment or a point, which is drawn thick in place of a fill."""
    red, green, blue = bytes.fromhex(colour[1:])
    corners = regions.corners(planes, 2 * window)  # so the window's edge gets no false border
    remark = ""
    if not len(regions.corners(planes, window)):
        remark = ": out of view" if len(regions.corners(planes, 1e4 * window)) else ": empty"
    outline = np.vstack([corners, corners[:1]]) if len(corners) > 2 else corners
    return go.Scatter(
        name=f"{name}{remark}",
        x=outline[:, 0].tolist() or [None],
        y=outline[:, 1].tolist() or [None],
        mode="markers" if len(corners) == 1 else "lines",
        fill="toself" if len(corners) > 2 else "none",
        fillcolor=f"rgba({red}, {green}, {blue}, {opacity})",
        line={"color": colour, "width": 7 if len(corners) == 2 else 3, "dash": dash},
        marker={"color": colour, "size": 30},
        hoverinfo="skip",
    )


def _add_constraints(figure: go.Figure, run: LpRun, scenario: LpScenario, window: Floats) -> None:
    """Each row's line under this scenario, so that even an empty region shows its cause."""
    lines = zip(run.program.rows, run.program.table(scenario.data), strict=True)
    taken = [-window, *(optimum.x for optimum in run.optima)]
    for name, line in lines:
        if len(ends := regions.boundary(line, window)) == 2:
            _add_line(figure, ends, {"color": INK, "width": 1}, showlegend=False)
            taken.append(_roomiest(ends, np.array(taken), window))
            x, y = taken[-1]
            figure.add_annotation(
                x=x, y=y, text=text.html(name), showarrow=False, bgcolor="rgba(255,255,255,0.8)"
            )


def _roomiest(ends: Floats, taken: Floats, window: Floats) -> Floats:
    """The place on a line where its name is farthest from the optima and the other names."""
    places = np.linspace(ends[0], ends[1], 9)[1:-1]
    distances = np.linalg.norm((places[:, None] - taken) / window, axis=2)
    return places[distances.min(axis=1).argmax()]


def _add_optima(figure: go.Figure, run: LpRun, scenario: LpScenario, window: Floats) -> None:
    if (optimum := scenario.optimum) is not None:
        level = regions.boundary(np.append(run.program.c, optimum.objective), window)
        pen = {"color": ORANGE, "width": 2, "dash": "dash"}
        _add_line(figure, level, pen, name=f"Equal {text.html(run.program.objective)}")
    path = [each.x for each in run.optima[: scenario.number + 1]]
    figure.add_scatter(
        name="Optimum",
        x=[x for x, _ in path],
        y=[y for _, y in path],
        text=[f"<b>{n}</b>" for n in range(len(path))],
        mode="lines+markers+text",
        textfont={"color": "white", "size": 14},
        line={"color": INK, "width": 2},
        marker_color=[ORANGE if n == scenario.number else INK for n in range(len(path))],
        marker={"size": 22, "line": {"color": "white", "width": 1}},
        cliponaxis=False,
        showlegend=False,
        hovertemplate="Scenario %{text}: (%{x:.5~g}, %{y:.5~g})<extra></extra>",
    )


def _add_line(figure: go.Figure, ends: Floats, pen: dict[str, Any], **trace: Any) -> None:
    x, y = ends.T.tolist()
    figure.add_scatter(x=x, y=y, mode="lines", line=pen, hoverinfo="skip", **trace)


def _show(figure: go.Figure, key: str) -> None:
    font = {"size": TYPE_SIZE, "color": INK}
    axis = {"title_font": font, "tickfont": font, "showline": True, "linecolor": INK}
    figure.update_layout(
        height=470,
        font=font,
        xaxis=axis,
        yaxis=axis,
        legend={"orientation": "h", "yanchor": "bottom", "y": 1.02, "font": font},
        margin={"l": 10, "r": 20, "t": 30, "b": 10},
    )
    st.plotly_chart(figure, key=key, config={"displayModeBar": False, "doubleClick": "reset"})
