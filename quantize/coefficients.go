package quantize

import (
	"context"
	"slices"

	"github.com/frmgen/frmgen/filter"
)

const (
	// The narrowest and widest coefficients that a design may have.
	minWidth, maxWidth = 2, 48
	// usualWidth is where a bisection starts.
	usualWidth = 18
	// maxOptimized is the most multipliers that are optimized together. The
	// work grows with their fourth power.
	maxOptimized = 200
	// missTolerance is how much rounding may add to the error of a design that
	// misses its bands in floating point already.
	missTolerance = 1.02
)

// outcome is a design with coefficients, and its true response.
type outcome struct {
	*filter.Design
	response filter.Response
}

func measured(d *filter.Design) outcome { return outcome{d, d.Measure()} }

// chooser finds the coefficients of one floating-point design.
type chooser struct {
	float   outcome
	ceiling int // on the width, or 0
}

func chooseCoefficients(ctx context.Context, d *filter.Design) outcome {
	c := chooser{measured(d), d.FixedPoint.CoefficientBits}
	// A filter from elsewhere may have a shape that its bands do not describe,
	// so its coefficients stay close to its taps.
	foreign := d.Found.Kind == "" && subfilters(d) == 1
	count := d.Count().Multipliers
	if c.float.response.Met && !foreign && 0 < count && count <= maxOptimized {
		for _, fixed := range optimized(ctx, c.float, c.ceiling) {
			// The optimizer's peaks are good to about 1e-5, but only Measure has the last word.
			switch o := measured(fixed); {
			case c.keeps(o):
				return o
			case c.ceiling > 0:
				return c.better(o, c.direct(ctx))
			}
		}
	}
	return c.direct(ctx)
}

func subfilters(d *filter.Design) int {
	count := 0
	for _, n := range d.Nodes {
		if n.Op == filter.FIR {
			count++
		}
	}
	return count
}

// keeps reports whether an outcome is as good as the floating-point design
// obliges it to be.
func (c chooser) keeps(o outcome) bool {
	float, fixed := c.float.response, o.response
	if !float.Met {
		return fixed.Ratio <= max(missTolerance*float.Ratio, 1)
	}
	return fixed.Met && !slices.ContainsFunc(fixed.Overshoots, func(p filter.Peak) bool {
		return !slices.ContainsFunc(float.Overshoots, func(q filter.Peak) bool {
			return c.gap(p) == c.gap(q) && p.Value <= overshootTolerance*q.Value
		})
	})
}

// gap returns the number of the bands below a peak.
func (c chooser) gap(p filter.Peak) int {
	bands := c.float.Bands
	for i, b := range bands {
		if p.Frequency <= b.From {
			return i
		}
	}
	return len(bands)
}

func (c chooser) better(a, b outcome) outcome {
	if keepsA, keepsB := c.keeps(a), c.keeps(b); keepsB && !keepsA || keepsA == keepsB && b.response.Ratio < a.response.Ratio {
		return b
	}
	return a
}

// direct rounds the taps one by one, to the ceiling or to the fewest bits that
// a bisection finds.
func (c chooser) direct(ctx context.Context) outcome {
	shaper := newNoiseShaper(c.float.Design)
	at := func(width int) outcome {
		o := measured(rounded(c.float.Design, width))
		if shaper != nil && (c.ceiling > 0 || c.float.response.Met && !c.keeps(o)) {
			return c.better(o, measured(shaper.rounded(width)))
		}
		return o
	}
	if c.ceiling > 0 {
		return at(c.ceiling)
	}
	var best outcome
	for lo, hi, width := minWidth-1, maxWidth+1, usualWidth; hi-lo > 1 && ctx.Err() == nil; {
		if o := at(width); c.keeps(o) {
			best, hi = o, width
		} else {
			lo = width
		}
		// Few designs need more than this many further bits.
		width = min((lo+hi)/2, lo+6)
	}
	if best.Design == nil {
		return measured(rounded(c.float.Design, maxWidth))
	}
	return best
}
