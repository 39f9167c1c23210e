"""One typeset equation, with its number and what it says."""

import streamlit as st


def show_formula(name: str, number: str, latex: str, sentence: str = "") -> None:
    with st.container(key=f"formula-{name}"):
        label = f"**{number}** &ensp;" if number else ""
        st.markdown(f"{label}${latex}$" + (f"  \n{sentence}" if sentence else ""))
