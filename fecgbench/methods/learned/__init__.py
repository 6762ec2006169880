"""Methods that are trained on labelled cases."""
