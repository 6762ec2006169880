name: varanini
citation: "Varanini et al. 2014, Physiol. Meas. 35:1607"
