"""What the search for either heart rests on: filters, the noise model and the tracker."""
