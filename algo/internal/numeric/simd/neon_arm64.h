// The NEON instructions that Go's assembler lacks. Operands are the numbers of vector registers, in
// Go's order: FSUB_S4(m, n, d) sets d to n - m. S4 is four float32 values, and D2 two float64.

#define NEON(code, m, n, d) WORD $((code) | (m)<<16 | (n)<<5 | (d))

#define FADD_S4(m, n, d)   NEON(0x4e20d400, m, n, d)
#define FSUB_S4(m, n, d)   NEON(0x4ea0d400, m, n, d)
#define FMUL_S4(m, n, d)   NEON(0x6e20dc00, m, n, d)
#define FMLA_S4(m, n, d)   NEON(0x4e20cc00, m, n, d)
#define FABD_S4(m, n, d)   NEON(0x6ea0d400, m, n, d)
#define FMINNM_S4(m, n, d) NEON(0x4ea0c400, m, n, d)
#define FADDP_S4(m, n, d)  NEON(0x6e20d400, m, n, d)
#define FCMEQ_S4(m, n, d)  NEON(0x4e20e400, m, n, d)
#define FCMGT_S4(m, n, d)  NEON(0x6ea0e400, m, n, d)
#define FSQRT_S4(n, d)     NEON(0x6ea1f800, 0, n, d)
#define FMINNMV_S4(n, d)   NEON(0x6eb0c800, 0, n, d)
#define FADD_D2(m, n, d)   NEON(0x4e60d400, m, n, d)
#define FADDP_D2(m, n, d)  NEON(0x6e60d400, m, n, d)

// These multiply all of n by one lane of m.
#define FMLA_LANE_S4(m, lane, n, d) NEON(0x4f801000 | ((lane)&1)<<21 | ((lane)>>1)<<11, m, n, d)
#define FMLA_LANE_D2(m, lane, n, d) NEON(0x4fc01000 | (lane)<<11, m, n, d)
#define FMLS_LANE_D2(m, lane, n, d) NEON(0x4fc05000 | (lane)<<11, m, n, d)
#define FMUL_LANE_D2(m, lane, n, d) NEON(0x4fc09000 | (lane)<<11, m, n, d)
