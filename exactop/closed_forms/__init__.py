"""Positivity conditions in closed form, tidied for print (Section 8 and past it)."""
