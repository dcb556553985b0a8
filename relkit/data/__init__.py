"""Lifetimes, the Kaplan–Meier estimate, and the bundled data sets."""
