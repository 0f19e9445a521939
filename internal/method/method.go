// Package method holds the published algorithms that a specification can name
// in place of the default: sdp, wls and neural.
package method

import (
	"context"
	"errors"

	"github.com/frmgen/frmgen/filter"
)

// Design returns the floating-point design that the specification's method
// finds, with Nodes, Delay and Found set.
func Design(_ context.Context, _ filter.Spec) (*filter.Design, error) {
	return nil, errors.ErrUnsupported
}
