"""What the engine has to tell a reader, stored as facts that any language can put into words."""
