"""The release number, shared by the engine and the reports."""

VERSION = "1.0.0"
