"""`fecgbench verify`: do the committed results follow from this code?"""
