"""Options that might mend a file that was refused. One is offered only if it was seen to work."""
