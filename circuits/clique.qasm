OPENQASM 3.0;
include "stdgates.inc";
// johnson_step: 1,024 shots; queries in each: 9

gate qg_uniform q0, q1 {
  h q0;
  h q1;
}

gate qg_adjacency_oracle q0, q1, q2 {
  ry(pi) q2;
}

gate qg_adjacency_oracle_2 q0, q1, q2 {
  ry(pi/4) q2;
  cz q0, q2;
  ry(pi/4) q2;
  cz q1, q2;
  ry(pi/4) q2;
  cz q0, q2;
  ry(pi/4) q2;
}

gate qg_adjacency_oracle_3 q0, q1, q2 {
  ry(-pi/4) q2;
  cz q0, q2;
  ry(pi/4) q2;
  cz q1, q2;
  ry(pi/4) q2;
  cz q0, q2;
  ry(3*pi/4) q2;
}

gate qg_phase_flip q0, q1, q2, q3, q4 {
  gphase(pi/8);
  rz(pi/4) q2;
  cx q2, q3;
  rz(-pi/4) q3;
  cx q2, q3;
  rz(pi/4) q3;
  cx q3, q4;
  rz(-pi/4) q4;
  cx q2, q4;
  rz(pi/4) q4;
  cx q3, q4;
  rz(-pi/4) q4;
  cx q2, q4;
  rz(pi/4) q4;
}

gate qg_adjacency_oracle_4 q0, q1, q2 {
  ry(-pi) q2;
}

gate qg_adjacency_oracle_5 q0, q1, q2 {
  ry(-pi/4) q2;
  cz q0, q2;
  ry(-pi/4) q2;
  cz q1, q2;
  ry(-pi/4) q2;
  cz q0, q2;
  ry(-pi/4) q2;
}

gate qg_adjacency_oracle_6 q0, q1, q2 {
  ry(-3*pi/4) q2;
  cz q0, q2;
  ry(-pi/4) q2;
  cz q1, q2;
  ry(-pi/4) q2;
  cz q0, q2;
  ry(pi/4) q2;
}

gate qg_diffusion q0, q1 {
  h q1;
  h q0;
  x q0;
  x q1;
  h q1;
  cx q0, q1;
  h q1;
  x q0;
  x q1;
  h q0;
  h q1;
}

qubit[2] group;
qubit[3] edge;
bit[5] outcome;

qg_uniform group[0], group[1];  // Uniform
qg_adjacency_oracle group[0], group[1], edge[0];  // O_G: 1 query
qg_adjacency_oracle_2 group[0], group[1], edge[1];  // O_G: 1 query
qg_adjacency_oracle_3 group[0], group[1], edge[2];  // O_G: 1 query
qg_phase_flip group[0], group[1], edge[0], edge[1], edge[2];  // P
qg_adjacency_oracle_4 group[0], group[1], edge[0];  // O_G†: 1 query
qg_adjacency_oracle_5 group[0], group[1], edge[1];  // O_G†: 1 query
qg_adjacency_oracle_6 group[0], group[1], edge[2];  // O_G†: 1 query
qg_diffusion group[0], group[1];  // Diffuse
qg_adjacency_oracle group[0], group[1], edge[0];  // O_G: 1 query
qg_adjacency_oracle_2 group[0], group[1], edge[1];  // O_G: 1 query
qg_adjacency_oracle_3 group[0], group[1], edge[2];  // O_G: 1 query

outcome[0:1] = measure group;
outcome[2:4] = measure edge;
