"""The paper's method, taken apart for teaching. No plan that goes on the road comes from here."""
