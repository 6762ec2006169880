# fecgbench run --config-dir examples/own_method method=[template,proposed]
function: subtract_template.py:detect
low_hz: 12
