"""Measures Plateau against SPIN and Rumur. Start it with perf/run."""
