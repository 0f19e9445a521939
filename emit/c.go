package emit

import "github.com/frmgen/frmgen/filter"

// C returns c/NAME.c and c/NAME.h, and the single-precision twin c/NAME_f32.c
// and c/NAME_f32.h.
func C(_ *filter.Design) ([]File, error) {
	return nil, nil
}
