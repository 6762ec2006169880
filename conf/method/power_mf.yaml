name: power_mf
citation: "Jaeger et al. 2024, Physiol. Meas. 45:055009"
