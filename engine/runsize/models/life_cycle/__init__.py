"""The CBR Recruits life-cycle model, fitted to a file's stocks together."""
