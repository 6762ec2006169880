name: ekf
citation: "Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627"
