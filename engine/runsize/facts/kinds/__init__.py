"""Every kind of fact, in a file for each subject. A new file here is found without being listed."""
