name: matched
citation: "fecgbench, docs/matched.md"
