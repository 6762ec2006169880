name: saver
citation: "Li, Frasch and Wu 2017, Front. Physiol. 8:277"
