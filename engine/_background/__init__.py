"""Runs in a process of their own, so that a screen stays alive and a native crash ends nobody's session."""
