name: deflation
citation: "Sameni, Jutten and Shamsollahi 2008, IEEE Trans. Biomed. Eng. 55:1935, and 2010, IEEE Trans. Signal Process. 58:2363"
