"""What is known of the files of one recorder or toolbox, a module each."""
