# What a network gains from having met the scored woman in training, and what it loses without real data.
dataset: cinc2013
protocol: paper
method:
  - {name: unet, label: unet by subject}
  - {name: unet, label: unet by record, fold_by: record}
  - {name: unet, label: unet on simulation, train_on: {name: synthetic, records: 200, seconds: 20, seed: 1}}
  - ts_c
channels: [[1], [2], [3], [4], [1, 2, 3, 4]]
report: {function: fecgbench.report.leakage.write_leakage, reference: unet by subject}
manuscript:
  labels:
    unet by subject: U-Net (folds by subject)
    unet by record: U-Net (folds by record)
    unet on simulation: U-Net (trained on simulation)
