name: proposed
citation: "Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis from two trans-abdominal channels via optimal shrinkage"
