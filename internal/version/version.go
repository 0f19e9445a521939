// Package version names this release of frmgen.
package version

// release is replaced by the linker in archives: see the Makefile.
var release = "0.1.0"

// String returns the version, such as "0.1.0". It holds no date and no path,
// so emitted files that carry it are reproducible.
func String() string { return release }
