OPENQASM 3.0;
include "stdgates.inc";
// filter_5: 3,296 shots; queries in each: 5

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

gate qg_kernel_start q0, q1, q2, q3, q4 {
  x q1;
  x q4;
  xx_plus_yy(-2.056314449090488, pi/2) q2, q1;
  xx_plus_yy(-2.2605713275803963, pi/2) q3, q2;
  xx_plus_yy(-pi/2, pi/2) q4, q3;
  xx_plus_yy(-pi/2, pi/2) q0, q1;
  z q3;
  z q4;
}

gate qg_adjacency_oracle q0, q1, q2, q3, q4 {
  cz q0, q1;
  cz q0, q3;
  cz q1, q2;
  cz q2, q4;
}

gate qg_pattern_sign q0, q1, q2, q3, q4 {
  h q4;
  cx q3, q4;
  h q4;
}

gate qg_kernel_phase(theta, theta_b, theta_c) q0, q1, q2, q3, q4 {
  xx_plus_yy(pi/2, pi/2) q0, q1;
  xx_plus_yy(pi/2, pi/2) q4, q3;
  xx_plus_yy(1.9106332362490186, pi/2) q3, q2;
  p(theta) q1;
  p(theta_b) q2;
  xx_plus_yy(theta_c, 0.0) q1, q2;
  p(theta) q1;
  p(theta_b) q2;
  xx_plus_yy(-1.9106332362490186, pi/2) q3, q2;
  xx_plus_yy(-pi/2, pi/2) q4, q3;
  xx_plus_yy(-pi/2, pi/2) q0, q1;
}

gate qg_mark_kernel q0, q1, q2, q3, q4, q5 {
  x q5;
  xx_plus_yy(pi/2, pi/2) q0, q1;
  xx_plus_yy(pi/2, pi/2) q4, q3;
  xx_plus_yy(1.9106332362490186, pi/2) q3, q2;
  xx_plus_yy(1.7721542475852274, pi/2) q2, q1;
  cx q1, q5;
  xx_plus_yy(-1.7721542475852274, pi/2) q2, q1;
  xx_plus_yy(-1.9106332362490186, pi/2) q3, q2;
  xx_plus_yy(-pi/2, pi/2) q4, q3;
  xx_plus_yy(-pi/2, pi/2) q0, q1;
}

qubit[5] vertex;
qubit[1] flag;
bit[6] outcome;

qg_kernel_start vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // Start in kernel
qg_adjacency_oracle vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // O_G: 1 query
qg_pattern_sign vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // Target
qg_kernel_phase(-0.3629638121105446, -0.831543568707488, 2.292589965686464) vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // R_Λ
qg_adjacency_oracle vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // O_G: 1 query
qg_pattern_sign vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // Target
qg_kernel_phase(-0.20981217750362607, -0.32874127197654285, 1.053050270364054) vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // R_Λ
qg_adjacency_oracle vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // O_G: 1 query
qg_pattern_sign vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // Target
qg_kernel_phase(0.20981217750362607, 0.32874127197654285, -1.053050270364054) vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // R_Λ
qg_adjacency_oracle vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // O_G: 1 query
qg_pattern_sign vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // Target
qg_kernel_phase(0.3629638121105446, 0.831543568707488, -2.292589965686464) vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // R_Λ
qg_adjacency_oracle vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // O_G: 1 query
qg_pattern_sign vertex[0], vertex[1], vertex[2], vertex[3], vertex[4];  // Target
qg_mark_kernel vertex[0], vertex[1], vertex[2], vertex[3], vertex[4], flag[0];  // Read Λ

outcome[0:4] = measure vertex;
outcome[5:5] = measure flag;
