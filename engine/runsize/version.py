"""The release number, shared by the engine and the reports."""

VERSION = "2.0.0"
