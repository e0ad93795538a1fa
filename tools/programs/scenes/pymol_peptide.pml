# A helix as a cartoon, with sticks and spheres that shaders ray-cast, and a translucent surface.
fab ACDEFGHIKLMNPQRSTVWY, peptide, ss=1
remove hydrogens
dss
hide everything
show cartoon
spectrum count, rainbow
show sticks, resi 1-8 and sidechain
show spheres, resi 18-20
create middle, resi 10-14
show surface, middle
set transparency, 0.4
bg_color white
set opaque_background, on
orient
zoom all, 0
png peptide.png, ray=0
quit
