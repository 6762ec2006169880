function: toy_methods.chooser
