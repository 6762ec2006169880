# Your own labelled recordings: fecgbench run dataset=folder dataset.path=DIR
name: folder
_target_: fecgbench.datasets.folder.Folder
path: ???
