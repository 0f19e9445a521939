// Package quantize turns a floating-point design into a fixed-point one.
package quantize

import (
	"context"
	"slices"
	"strings"

	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/internal/adders"
	"github.com/frmgen/frmgen/internal/device"
)

// notePrefix begins every note that this package adds to a design.
const notePrefix = "Fixed point: "

// Design returns d in fixed point.
func Design(ctx context.Context, d *filter.Design) (*filter.Design, error) {
	dev, err := device.Lookup(d.Target)
	if err != nil {
		return nil, err
	}
	d = d.Float()
	d.Notes = slices.DeleteFunc(d.Notes, func(note string) bool { return strings.HasPrefix(note, notePrefix) })
	fixed := rounded(d, max(d.FixedPoint.CoefficientBits, 2))
	goal := d.Measure().Ratio
	if goal > 1 {
		goal *= 1.01
	} else {
		goal = 1
	}
	for width := 8; d.FixedPoint.CoefficientBits == 0 && width <= 32; width++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if fixed = rounded(d, width); fixed.Measure().Ratio <= goal {
			break
		}
	}
	dropZeroBits(fixed)
	if note := chooseFormats(fixed, dev); note != "" {
		fixed.Notes = append(fixed.Notes, notePrefix+note)
	}
	fixed.MeetsSpec, fixed.Cost = fixed.Measure().Met, adders.Cost(fixed)
	return fixed, nil
}
