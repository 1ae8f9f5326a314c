"""Stress tests: how much harm can be done to one agent."""
