"""Standby groups over any lifetimes."""

from relia_core.systems.standby.group import Standby, has_closed_form, standby_life

__all__ = ["Standby", "has_closed_form", "standby_life"]
