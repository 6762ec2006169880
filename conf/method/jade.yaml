name: jade
citation: "Cardoso and Souloumiac 1993, IEE Proc. F 140:362"
