OPENQASM 3.0;
include "stdgates.inc";
// filter_2: 448 shots; queries in each: 2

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

gate qg_start q0, q1, q2, q3, q4 {
  x q2;
  xx_plus_yy(-2.4980915447965093, pi/2) q3, q2;
  xx_plus_yy(-0.5512855984325307, pi/2) q4, q3;
  xx_plus_yy(-1.2309594173407754, pi/2) q1, q2;
  xx_plus_yy(-pi/2, pi/2) q0, q1;
}

gate qg_adjacency_oracle q0, q1, q2, q3, q4 {
  z q0;
  z q1;
  z q2;
  z q4;
}

gate qg_kernel_phase(theta) q0, q1, q2, q3, q4 {
  xx_plus_yy(-pi/2, pi/2) q1, q0;
  xx_plus_yy(-1.2309594173407745, pi/2) q2, q1;
  xx_plus_yy(2.094395102393196, pi/2) q3, q2;
  xx_plus_yy(1.2309594173407752, pi/2) q3, q4;
  p(theta) q1;
  p(theta) q2;
  p(theta) q4;
  xx_plus_yy(-1.2309594173407752, pi/2) q3, q4;
  xx_plus_yy(-2.094395102393196, pi/2) q3, q2;
  xx_plus_yy(1.2309594173407745, pi/2) q2, q1;
  xx_plus_yy(pi/2, pi/2) q1, q0;
}

gate qg_gather q0, q1, q2, q3, q4 {
  xx_plus_yy(-pi/2, pi/2) q1, q0;
  xx_plus_yy(-1.2309594173407745, pi/2) q2, q1;
  xx_plus_yy(2.094395102393196, pi/2) q3, q2;
  xx_plus_yy(1.2309594173407752, pi/2) q3, q4;
}

qubit[5] vector;
bit[5] outcome;

qg_start vector[0], vector[1], vector[2], vector[3], vector[4];  // Start
qg_adjacency_oracle vector[0], vector[1], vector[2], vector[3], vector[4];  // O_G: 1 query
qg_kernel_phase(-3.1415913071795862) vector[0], vector[1], vector[2], vector[3], vector[4];  // R_Λ
qg_adjacency_oracle vector[0], vector[1], vector[2], vector[3], vector[4];  // O_G: 1 query
qg_gather vector[0], vector[1], vector[2], vector[3], vector[4];  // Read Λ

outcome[0:4] = measure vector;
