package flow

import "github.com/frmgen/frmgen/filter"

// Check returns an error unless [Float] can lower the design.
func Check(d *filter.Design) error { return d.Validate() }

// CheckFixed returns an error unless [Fixed] can lower the design.
func CheckFixed(d *filter.Design) error {
	if err := Check(d); err != nil {
		return err
	}
	if !d.IsFixed() {
		return &filter.InputError{Problem: "the design is in floating point", Cure: "run frmgen quantize on it first"}
	}
	return nil
}
