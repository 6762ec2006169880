name: su_wu
citation: "Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier transform and nonlocal median, arXiv:1609.02938"
