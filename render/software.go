//go:build cgo

package render

// IsSoftware reports whether the processor does the drawing. It waits for the frame in hand.
func (r *Renderer) IsSoftware() bool {
	answer := make(chan bool)
	select {
	case r.jobs <- func(p *painter) { answer <- p.software }:
		return <-answer
	case <-r.stop:
		return false
	}
}
