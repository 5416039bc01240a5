# What packages.txt lists for the library and the program, for those who are not root or not on Debian:
#   conda env create -f packaging/environment.yml && conda activate driftmap && packaging/run
name: driftmap
channels: [conda-forge, nodefaults]
dependencies:
  - brotli
  - cli11
  - cmake>=3.25
  - eigen=3.4
  - expat
  - fast_float
  - fmt
  - gcc_linux-64=13
  - giflib=5
  - gxx_linux-64=13
  - hdf5=1.14
  - icu
  - libgl-devel
  - libgomp
  - libhwy
  - liblzf
  - libzip
  - lz4-c
  - nanoflann
  - ninja
  - nlohmann_json
  - opencl-headers
  - pkg-config
  - pugixml
  - qt6-charts=6.8
  - qt6-wayland
  - snappy
  - zlib
  - zstd
