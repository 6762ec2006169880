name: eoptshrink
citation: "Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019"
