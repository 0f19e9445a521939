package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/frmgen/frmgen/internal/fit"
)

// walk is a best-first search over the taps of one plan. Every state that it has
// fitted stays a candidate, so one bad step does not end a path.
type walk struct {
	*layout
	goal  float64
	nodes []*node
	seen  map[uint64]bool
	// best is the cheapest state that reaches the goal, and nearest the one with
	// the best score. Either may be nil.
	best, nearest *node
	work          float64
	fits          int
}

// node is a state with the moves that remain to be tried from it.
type node struct {
	*state
	score    float64
	explored bool
	moves    []move
	tried    int
}

// priority is lowest for the node to work on next.
func (n *node) priority() float64 {
	if n.explored && len(n.moves) == 0 {
		return math.Inf(1)
	}
	return n.score + Tune[5]*float64(n.tried)
}

var Debug = false

// merit ranks walks: by what they have reached, and by what they are near to.
func (w *walk) merit() float64 {
	reached := w.nearest.score + 3
	if w.best != nil {
		reached = min(reached, w.best.score)
	}
	return (reached + w.nearest.score) / 2
}

// rate scores a node against the goal.
func (w *walk) rate(n *node) {
	n.score = score(n.cost, n.slope(), n.peak, w.goal)
	if w.nearest == nil || n.score < w.nearest.score {
		w.nearest = n
	}
	if n.peak <= w.goal && (w.best == nil || cheaper(n.state, w.best.state) < 0) {
		w.best = n
	}
}

// aim changes the goal.
func (w *walk) aim(goal float64) {
	w.goal, w.best, w.nearest = goal, nil, nil
	for _, n := range w.nodes {
		n.explored, n.moves, n.tried = false, nil, 0
		w.rate(n)
	}
}

func (w *walk) admit(x []float64, free []int, r fit.Result) {
	w.seen[key(free)] = true
	n := &node{state: &state{layout: w.layout, x: x, free: free, peak: r.Peak, cost: w.price(free), delay: w.plan.Delay(w.lengths(free))}}
	if n.cost+n.peak < math.Inf(1) {
		w.nodes = append(w.nodes, n)
		w.rate(n)
	}
}

// begin starts a walk, with the plan fitted at its starting lengths.
func begin(ctx context.Context, s *fit.Solver, l *layout, goal float64) *walk {
	s.Work = 0
	set := fit.Settings{Penalty: 10 * Tune[3], Steps: 8, Tolerance: 0.02}
	first := l.start(ctx, s, set)
	x, free := first.x, first.free
	s.LeastP(ctx, x, free, 4, set)
	w := &walk{layout: l, goal: goal, seen: map[uint64]bool{}}
	w.admit(x, free, s.Minimax(ctx, x, free, fit.Settings{Penalty: Tune[3], Steps: 12, Tolerance: 0.01, Rough: true}))
	w.work = s.Work
	return w
}

// descend works until several moves running have not bettered the score.
func (w *walk) descend(ctx context.Context, s *fit.Solver) {
	s.Use(w.model)
	s.Work = w.work
	for last, patience := w.nearest, int(Tune[20]); patience > 0 && ctx.Err() == nil && w.step(ctx, s); patience-- {
		if w.nearest.score < last.score-0.1 {
			last, patience = w.nearest, int(Tune[20])+1
		}
	}
	w.work = s.Work
	w.rest()
}

// advance does that much more work.
func (w *walk) advance(ctx context.Context, s *fit.Solver, work float64) {
	s.Use(w.model)
	s.Work = w.work
	for s.Work < w.work+work && ctx.Err() == nil && w.step(ctx, s) {
	}
	w.work = s.Work
	w.rest()
}

// rest frees the memory of moves that are unlikely to be tried. They can be
// found again.
func (w *walk) rest() {
	for _, n := range w.nodes {
		if len(n.moves) > 0 && n.priority() > w.nearest.score+2 {
			n.explored, n.moves = false, nil
		}
	}
}

// step tries the most promising move. It reports false if none is left.
func (w *walk) step(ctx context.Context, s *fit.Solver) bool {
	for len(w.nodes) > 0 {
		n := slices.MinFunc(w.nodes, func(a, b *node) int { return cmp.Compare(a.priority(), b.priority()) })
		if math.IsInf(n.priority(), 1) {
			break
		}
		if !n.explored {
			w.list(s, n)
			continue
		}
		m := n.moves[0]
		rival := w.rival(n, m)
		if n.moves = n.moves[1:]; !w.seen[key(m.free)] {
			n.tried++
			w.try(ctx, s, n, m, rival)
			return true
		}
	}
	return false
}

// list finds a node's moves, best first.
func (w *walk) list(s *fit.Solver, n *node) {
	n.explored = true
	if nb := explore(s, n.state, n.peak > Tune[21]*w.goal); nb != nil {
		n.moves = nb.moves(w.seen)
		if m, ok := nb.leap(min(math.Log(w.goal/n.peak)/2, Tune[25])); ok {
			n.moves = append(n.moves, m)
		}
	}
	slope := n.slope()
	promise := func(m move) float64 { return score(m.cost, slope, n.peak*math.Exp(m.change), w.goal) }
	slices.SortStableFunc(n.moves, func(a, b move) int { return cmp.Compare(promise(a), promise(b)) })
}

// rival returns the peak that a move must reach to be about as good as its origin.
func (w *walk) rival(n *node, m move) float64 {
	return peakFor(n.priority()+Tune[10], m.cost, n.slope(), w.goal)
}

func (w *walk) try(ctx context.Context, s *fit.Solver, n *node, m move, rival float64) {
	w0, p0 := s.Work, 0.0
	if Debug {
		p0 = s.Peak(m.x)
	}
	s.LeastP(ctx, m.x, m.free, int(Tune[22]), fit.Settings{Penalty: Tune[3], Steps: int(Tune[14]), Tolerance: 0.05, Goal: Tune[9] * n.peak})
	tolerance := Tune[6]
	if n.peak < 0.9*w.goal {
		tolerance *= 5
	}
	r := s.Minimax(ctx, m.x, m.free, fit.Settings{Penalty: Tune[3], Steps: int(Tune[12]), Tolerance: tolerance, Rough: true, Rival: rival})
	w.fits++
	w.admit(m.x, m.free, r)
	if Debug {
		fmt.Printf("%v %.3f try %d -> %v pred %.3f start %.2f got %.3f steps %d damp %.2g score %.2f E %.1f work %.1f\n", n.cost, n.peak, n.tried, m.cost, n.peak*math.Exp(m.change), p0, r.Peak, r.Steps, r.Damping, w.nodes[len(w.nodes)-1].score, w.model.Energy(m.x), (s.Work-w0)/1e6)
	}
}
