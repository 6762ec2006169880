name: stream
citation: "fecgbench, docs/live.md"
