OPENQASM 3.0;
include "stdgates.inc";
// continuous_walk_4: 1,000 shots; queries in each: 18

gate qg_start q0, q1, q2 {
}

gate qg_inlined_hop q0, q1, q2 {
  ry(pi) q2;
  rx(0.25) q0;
  ry(-pi) q2;
}

gate qg_inlined_hop_2 q0, q1, q2 {
  ry(-pi/4) q1;
  cz q0, q1;
  ry(-pi/4) q1;
  cz q2, q1;
  ry(-pi/4) q1;
  cz q0, q1;
  ry(3*pi/4) q1;
  cz q1, q0;
  rx(-0.5) q0;
  cz q1, q0;
  ry(-3*pi/4) q1;
  cz q0, q1;
  ry(pi/4) q1;
  cz q2, q1;
  ry(pi/4) q1;
  cz q0, q1;
  ry(pi/4) q1;
}

gate qg_inlined_hop_3 q0, q1, q2 {
  ry(pi) q2;
  rx(0.5) q0;
  ry(-pi) q2;
}

qubit[3] a;
bit[3] outcome;

qg_start a[0], a[1], a[2];  // Start
qg_inlined_hop a[0], a[1], a[2];  // V_0 T V_0: 2 queries
for uint step in [1:3] {
  qg_inlined_hop_2 a[0], a[1], a[2];  // V_1 T V_1: 2 queries
  qg_inlined_hop_3 a[0], a[1], a[2];  // V_0 T V_0: 2 queries
}
qg_inlined_hop_2 a[0], a[1], a[2];  // V_1 T V_1: 2 queries
qg_inlined_hop a[0], a[1], a[2];  // V_0 T V_0: 2 queries

outcome[0:2] = measure a;
