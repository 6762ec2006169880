name: unet
function: fecgbench.methods.learned.unet.UNet
citation: "After Ronneberger, Fischer and Brox 2015, U-Net, arXiv:1505.04597; see docs/methods.md"
# One network serves any number of leads, and the same five fits serve every dataset.
train_on: [cinc2013, {name: synthetic, records: 60, seconds: 20, seed: 1}]
train_channels: all
