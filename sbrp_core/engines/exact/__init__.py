"""Proofs for small districts: list every route worth having, then choose among them."""
