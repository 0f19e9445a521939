package quantize

import (
	"math"
	"math/rand/v2"

	"github.com/frmgen/frmgen/internal/adders"
	"github.com/frmgen/frmgen/internal/lattice"
)

const (
	// spareBits is how much finer than the coarsest grid a shift-and-add design
	// may be. A fine grid has cheap values near every tap.
	spareBits = 4
	// maxReach bounds the steps from a tap within which cheap values are looked for.
	maxReach = 2048
	// zeroPrice is the price of a zero, which saves the adders around it too.
	zeroPrice = -2
)

// fewestAdders looks for a point that keeps the centre's goal with fewer adders
// than one that does so with the fewest bits. Each trial fixes the coefficients
// one by one, most sensitive first, at the value for which the adders that it
// adds, plus care times the error that it leaves, is least.
func (p *problem) fewestAdders(c *centre, narrowest found, ceiling int) found {
	widest := min(narrowest.width+spareBits, adders.MaxPoolBits)
	if ceiling > 0 {
		widest = min(widest, ceiling)
	}
	if widest < narrowest.width {
		return narrowest
	}
	best, fewest := narrowest, narrowest.adders(narrowest.point)
	random := rand.New(rand.NewPCG(2, 0))
	care := 1.0
	for p.deadline = p.work + 2*p.budget; !p.spent(); {
		g := p.newGrid(c.x, max(widest-random.IntN(3), narrowest.width))
		point, _ := g.nearest(c, math.Exp2(firstDampings[0]+2*random.NormFloat64()), random, g.cheapValues(care))
		k := g.try(point, c)
		if k.height > c.goal {
			care = min(1.1*care, 1e4)
			continue
		}
		care = max(care/1.3, 1e-4)
		if count := g.adders(point); count < fewest || count == fewest && g.width < best.width {
			best, fewest = found{g, k}, count
		}
	}
	return best
}

// cheapValues returns a choice that trades error against adders. With more
// care it keeps closer to the taps.
func (g *grid) cheapValues(care float64) lattice.Choice {
	pools := make([]*adders.Pool, len(g.fracs))
	for k := range pools {
		pools[k] = adders.NewPool(g.width)
		g.work += math.Ldexp(1, g.width-8)
	}
	return func(j int, value, stiffness float64) float64 {
		pool, top := pools[g.owners[j]], largest(g.width)
		nearest := int64(min(max(math.Round(value), -float64(top)), float64(top)))
		best, least := int64(0), zeroPrice+care*stiffness*value*value
		for reach := range int64(maxReach) {
			if gap := max(float64(reach)-0.5, 0); care*stiffness*gap*gap >= least {
				break
			}
			g.work += 100
			for _, v := range [...]int64{nearest - reach, nearest + reach} {
				miss := care * stiffness * (float64(v) - value) * (float64(v) - value)
				if miss >= least || max(v, -v) > top {
					continue
				}
				// Of two values at one price, the one with fewer digits needs fewer levels.
				if cost := miss + float64(pool.Price(v)) + 0.01*float64(adders.Digits(v)); cost < least {
					best, least = v, cost
				}
			}
		}
		pool.Take(best)
		return float64(best)
	}
}

// adders returns the adders that the coefficients at a point take, less those
// that its zeros save.
func (g *grid) adders(point []float64) int {
	count := 0
	coefficients := make([][]int64, len(g.fracs))
	for j, v := range point {
		coefficients[g.owners[j]] = append(coefficients[g.owners[j]], int64(v))
		if v == 0 {
			count += zeroPrice
		}
	}
	for _, own := range coefficients {
		count += len(adders.Plan(own).Adders)
		g.work += 2000 * float64(len(own)*len(own))
	}
	return count
}
