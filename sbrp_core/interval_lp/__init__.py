"""The paper's general method, equations 15 to 40: SELIS for any linear program with intervals."""
