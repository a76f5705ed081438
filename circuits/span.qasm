OPENQASM 3.0;
include "stdgates.inc";
// filter_1: 1,024 shots; queries in each: 1

gate qg_start q0, q1 {
  ry(1.6513431638618539) q0;
  ry(0.07474617834281361) q1;
  cz q0, q1;
  ry(1.496050148452083) q1;
}

gate qg_input_oracle q0, q1 {
  x q0;
  h q1;
  cx q0, q1;
  h q1;
  x q0;
}

gate qg_unitary q0, q1 {
  gphase(4.764955492995224);
  U(pi/4, 1.5707963267948912, -3.1415926535897842) q0;
  U(2.3534061786896223, 1.67630739988335, 1.6453345724711461) q1;
  cx q0, q1;
  U(2.315921071658866, -pi, -pi/2) q0;
  U(1.7837265660811537, 2.2027106391699682, -2.2027106391699682) q1;
  cx q0, q1;
  U(3.0743186790426726, 4.085620730620576e-14, 4.085620730620576e-14) q0;
  U(0.9819075251884862, 2.1249629283490226, 0.7314473812549203) q1;
}

gate qg_basis_change q0, q1 {
  qg_unitary q0, q1;
}

qubit[2] index;
bit[2] outcome;

qg_start index[0], index[1];  // Start
qg_input_oracle index[0], index[1];  // O_x: 1 query
qg_basis_change index[0], index[1];  // V

outcome[0:1] = measure index;
