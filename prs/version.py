"""The release, for the build, the package and the workers of a cluster."""

VERSION = "0.1.0"
