package masking

import (
	"cmp"
	"math"
	"slices"

	"github.com/frmgen/frmgen/filter"
)

const (
	// beamWidth is how many chains of stages are extended at each depth.
	beamWidth = 300
	// largestInnerFactor bounds the factors tried where more stages may follow.
	largestInnerFactor = 24
	// longestSubfilter bounds estimated lengths. Joint optimization of longer
	// ones takes too long to be of use.
	longestSubfilter = 1500
)

// Plans returns the structures that the specification allows, cheapest estimate
// first, with their lengths at the estimate. There are none if masking does not
// apply to its bands, and an error if its pinned parts cannot work together.
func Plans(spec filter.Spec) ([]Plan, error) {
	spec = spec.WithDefaults()
	s := spec.Structure
	root := Target{Bands: spec.Bands, Odd: spec.Symmetry == filter.Odd}
	// A Hilbert transformer's gain is -j, and a differentiator's is +j.
	root.Inverted = root.Odd && !slices.ContainsFunc(spec.Bands, func(b filter.Band) bool { return b.GainAt(b.To) != b.Gain })
	open := IsOpen(s)
	modified := s.Kind == filter.ModifiedFRM || len(s.Shapers) > 0 || s.MaskTaps > 0 || s.ComplementMaskTaps > 0
	var plans []Plan
	if modified || open {
		plans = modifiedPlans(root, s)
	}
	if !modified {
		plans = append(plans, stagedPlans(root, s)...)
	}
	if len(plans) == 0 && !open {
		return nil, &filter.InputError{
			Field:   "structure",
			Problem: "no masking structure of this kind, with these factors and lengths, suits the bands",
			Cure:    whyNone(root, s),
		}
	}
	for i := range plans {
		plans[i] = plans[i].Scaled(1, 0)
	}
	slices.SortStableFunc(plans, func(a, b Plan) int { return cmp.Compare(a.Estimate, b.Estimate) })
	return plans, nil
}

// IsOpen reports whether a structure, with its defaults, pins nothing.
func IsOpen(s filter.Structure) bool {
	return s.Kind == filter.Auto && len(s.Stages)+len(s.Shapers)+s.Taps+s.ShaperTaps+s.ShaperDelay+s.MaskTaps+s.ComplementMaskTaps == 0
}

func whyNone(root Target, s filter.Structure) string {
	_, jumps := root.jump()
	switch {
	case len(root.transitions()) == 0 && !jumps:
		return `the bands have no sharp edge for masking to make, so use kind = "direct"`
	case s.Kind == filter.IFIR:
		return `an interpolated FIR needs a passband narrower than 1/factor, so use kind = "frm" or smaller factors`
	default:
		return "leave factors or lengths out; a length may be even only in the outermost masks or inside an even factor, and only where the gain at Nyquist is zero"
	}
}

// chain is the outer stages of a plan, and what remains for the inside.
type chain struct {
	stages []Stage
	// masks holds two for each stage, outermost first.
	masks  []Subfilter
	inside Target
	// even is the parity of the inside's length.
	even   bool
	stride int
	// cost counts the masks, and promise adds a guess for the inside.
	cost, promise float64
}

// multipliers estimates the cost of a subfilter.
func (s Subfilter) multipliers() float64 {
	switch {
	case s.Pinned:
		// A pinned length costs the same in every plan; its shortfall ranks them.
		return (float64(s.Taps) + 4*max(s.Need-float64(s.Taps), 0)) / 2
	case s.Need == 0:
		return 0
	case s.Even:
		return max(s.Need/2, 1)
	default:
		return (s.Need + 1) / 2
	}
}

// pinned returns s with the specification's length, if it gives one, and
// reports whether the result is usable.
func (s Subfilter) pinned(taps int) (Subfilter, bool) {
	if taps == 0 {
		return s, s.Need <= longestSubfilter
	}
	s.Taps, s.Pinned = taps, true
	return s, s.Even == (taps%2 == 0) && (taps > 1 || !s.Odd)
}

// outerParities lists the parities that the outermost masks may have.
func outerParities(root Target) []bool {
	last := root.Bands[len(root.Bands)-1]
	switch {
	case !root.passesNyquist():
		return []bool{false, true}
	case root.Odd:
		return []bool{true}
	case last.To < 1:
		return []bool{false, true}
	default:
		return []bool{false}
	}
}

// stagedPlans lists plans of one shaper inside any number of stages.
func stagedPlans(root Target, s filter.Structure) []Plan {
	var beam []chain
	for _, even := range outerParities(root) {
		beam = append(beam, chain{inside: root, even: even, stride: 1})
	}
	if half, ok := halfBandHilbert(root); ok {
		beam = append(beam, chain{inside: half, even: true, stride: 2})
	}
	var plans []Plan
	for depth := range cmp.Or(len(s.Stages), filter.MaxStages) {
		var pin filter.Stage
		if len(s.Stages) > 0 {
			pin = s.Stages[depth]
		}
		var next []chain
		for _, c := range beam {
			for factor := range c.factors(pin, depth == 0 || len(s.Stages) > 0) {
				next = c.extend(next, factor, pin, s)
			}
		}
		if len(s.Stages) == 0 || depth == len(s.Stages)-1 {
			plans = append(plans, finish(next, s)...)
		}
		for i := range next {
			next[i].promise = next[i].cost + insideCost(next[i].inside, len(s.Stages)-depth-1)
		}
		slices.SortStableFunc(next, func(a, b chain) int { return cmp.Compare(a.promise, b.promise) })
		beam = next[:min(len(next), beamWidth)]
	}
	return plans
}

// factors yields the factors worth trying for the next stage.
func (c chain) factors(pin filter.Stage, large bool) func(func(int) bool) {
	first, last := pin.Factor, pin.Factor
	if pin.Factor == 0 {
		// The shaper should keep a few taps, and a single stage is best near the root of the length.
		taps := c.inside.taps()
		first, last = 2, int(min(max(taps/6, 2), largestInnerFactor))
		if large {
			last = max(last, int(math.Sqrt(taps)))
		}
	}
	return func(yield func(int) bool) {
		for factor := first; factor <= last && yield(factor); factor++ {
		}
	}
}

// insideCost guesses the multipliers of a target that is built from that many
// more stages, or the best number if it is negative.
func insideCost(t Target, stages int) float64 {
	direct := t.taps() / 2
	// A pair of masks costs about this much for each unit of its factor.
	pair := maskShare * max(-20*math.Log10(t.Bands[0].Deviation)-13, 6) / 7.3 * float64(max(len(t.Bands)-1, 1))
	cost := func(k int) float64 {
		return float64(k+1)*math.Pow(math.Pow(pair, float64(k))*direct, 1/float64(k+1)) + float64(k)
	}
	if stages >= 0 {
		return cost(stages)
	}
	best := direct
	for k := 1; cost(k) < best; k++ {
		best = cost(k)
	}
	return best
}

// extend appends each way to give c one more stage with that factor.
func (c chain) extend(next []chain, factor int, pin filter.Stage, s filter.Structure) []chain {
	grow := func(stage Stage, mask, second Subfilter, inside Target, even bool) {
		mask, maskOK := mask.pinned(pin.MaskTaps)
		second, secondOK := second.pinned(pin.ComplementMaskTaps)
		if s.Kind == filter.IFIR {
			secondOK, second.Pinned = second.Need == 0, true
		}
		if maskOK && secondOK && (mask.Need > 0 || even && second.Need > 0) {
			next = append(next, chain{
				stages: append(slices.Clip(c.stages), stage), masks: append(slices.Clip(c.masks), mask, second),
				inside: inside, even: even, stride: c.stride, cost: c.cost + mask.multipliers() + second.multipliers(),
			})
		}
	}
	if mask, second, inside, ok := c.inside.hilbertStage(factor, c.even); ok && s.ShaperDelay == 0 {
		grow(Stage{factor, c.inside, true}, mask, second, inside, true)
	}
	list := c.inside.transitions()
	for count := 1; count <= len(list); count++ {
		// The masks alone may make the edges that are much wider than the rest.
		if count < len(list) && list[count].taps() > list[count-1].taps()/2 {
			continue
		}
		for _, even := range []bool{false, true} {
			for _, gain := range []float64{1, 0} {
				inside := innerTarget(list[:count], factor, gain)
				if even && (factor%2 == 1 || inside.passesNyquist()) {
					continue
				}
				inside.Inverted = even && invertedAt(list[0].centre(), factor)
				p := inside.images(factor, even)
				mask, second := c.inside.mask(p, stops, c.even), c.inside.mask(p, passes, c.even)
				// The inside's complement gives the same structure with the masks swapped.
				swapped := !even && inside.passesNyquist() && second.Need > 0
				if !swapped || pin.MaskTaps != pin.ComplementMaskTaps {
					grow(Stage{factor, c.inside, false}, mask, second, inside, even)
				}
			}
		}
	}
	return next
}

// finish closes the chains with a shaper, and returns the best of them.
func finish(chains []chain, s filter.Structure) []Plan {
	var plans []Plan
	for _, c := range chains {
		shaper, ok := Subfilter{Even: c.even, Odd: c.inside.Odd, Need: c.inside.taps()}.pinned(s.ShaperTaps)
		if s.ShaperDelay > 0 {
			ok = !c.even && (ok || s.ShaperTaps > 0)
		}
		if !ok {
			continue
		}
		p := Plan{
			Stages: c.stages, Shapers: []Shaper{{1, c.inside}}, Subfilters: []Subfilter{shaper},
			ShaperDelay: s.ShaperDelay, Stride: c.stride, Estimate: c.cost + shaper.multipliers(),
		}
		for i := len(c.masks) - 2; i >= 0; i -= 2 {
			p.Subfilters = append(p.Subfilters, c.masks[i], c.masks[i+1])
		}
		plans = append(plans, p)
	}
	slices.SortStableFunc(plans, func(a, b Plan) int { return cmp.Compare(a.Estimate, b.Estimate) })
	return plans[:min(len(plans), beamWidth)]
}
