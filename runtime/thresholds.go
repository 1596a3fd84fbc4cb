package runtime

// A thresholdTable has the answer at every float64 of one parameter: counts[i] above ends[i-1] and up to
// ends[i]. It is negative where there is no count. The last end is the largest finite number.
type thresholdTable struct {
	ends   []float64
	counts []int32
	gaps   []float64 // between each and the next float64, a real number may have another answer
}

func (t *thresholdTable) index(x float64) int {
	first := 0
	for size := len(t.ends); size > 1; size -= size / 2 {
		if t.ends[first+size/2-1] < x {
			first += size / 2
		}
	}
	return first
}

func (t *thresholdTable) count(x float64) (int, bool) {
	if count := int(t.counts[t.index(x)]); count >= 0 && x*0 == 0 { // x*0 is NaN unless x is finite
		return count, true
	}
	return 0, false
}

// countBetween returns the count at all real numbers from lo to hi, if it can prove that there is one.
func (t *thresholdTable) countBetween(lo, hi float64) (int, bool) {
	if !(lo <= hi && hi <= t.ends[t.index(lo)]) {
		return 0, false
	}
	for _, gap := range t.gaps {
		if lo <= gap && gap < hi {
			return 0, false
		}
	}
	return t.count(lo)
}
