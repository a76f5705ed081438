OPENQASM 3.0;
include "stdgates.inc";
// moments_2: 1,088 shots; queries in each: 2

gate sxdg q0 {
  gphase(7*pi/4);
  s q0;
  h q0;
  s q0;
}

gate xx_plus_yy(theta, theta_b) q0, q1 {
  rz(theta_b) q0;
  sdg q1;
  sx q1;
  s q1;
  s q0;
  cx q1, q0;
  ry((-0.5)*theta) q1;
  ry((-0.5)*theta) q0;
  cx q1, q0;
  sdg q0;
  sdg q1;
  sxdg q1;
  s q1;
  rz(-theta_b) q0;
}

gate qg_start q0, q1, q2, q3 {
  x q1;
  x q3;
  xx_plus_yy(-1.9823131728623844, pi/2) q2, q1;
  xx_plus_yy(-pi/2, pi/2) q3, q2;
  xx_plus_yy(-pi/2, pi/2) q0, q1;
}

gate qg_adjacency_oracle q0, q1, q2, q3 {
  cz q0, q1;
  cz q0, q2;
  cz q1, q3;
}

gate qg_kernel_phase(theta, theta_b, theta_c) q0, q1, q2, q3 {
  xx_plus_yy(pi/2, pi/2) q0, q1;
  xx_plus_yy(pi/2, pi/2) q3, q2;
  p(theta) q1;
  p(theta_b) q2;
  xx_plus_yy(theta_c, 0.0) q1, q2;
  p(theta) q1;
  p(theta_b) q2;
  xx_plus_yy(-pi/2, pi/2) q3, q2;
  xx_plus_yy(-pi/2, pi/2) q0, q1;
}

gate qg_gather q0, q1, q2, q3 {
  xx_plus_yy(pi/2, pi/2) q0, q1;
  xx_plus_yy(pi/2, pi/2) q3, q2;
  xx_plus_yy(1.9823131728623844, pi/2) q2, q1;
}

qubit[4] vertex;
bit[4] outcome;

qg_start vertex[0], vertex[1], vertex[2], vertex[3];  // Start
qg_adjacency_oracle vertex[0], vertex[1], vertex[2], vertex[3];  // O_G: 1 query
qg_kernel_phase(0.0, pi/2, -2.318558961454818) vertex[0], vertex[1], vertex[2], vertex[3];  // R_Λ
qg_adjacency_oracle vertex[0], vertex[1], vertex[2], vertex[3];  // O_G: 1 query
qg_gather vertex[0], vertex[1], vertex[2], vertex[3];  // Read Λ

outcome[0:3] = measure vertex;
