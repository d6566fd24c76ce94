"""Shiftwright's engine. The names below are its public API; modules that start with `_` are private."""

from engine._api import Plant, Result, check, load, solve
from engine._methods.parameters import MethodError
from engine._tables.problems import InputError

__all__ = ["InputError", "MethodError", "Plant", "Result", "check", "load", "solve"]
