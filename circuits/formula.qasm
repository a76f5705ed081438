OPENQASM 3.0;
include "stdgates.inc";
// moments_1: 1,568 shots; queries in each: 1

gate qg_start q0, q1 {
  ry(1.1583030589593661) q0;
  ry(0.3046788989500019) q1;
  cz q0, q1;
  ry(1.8754752257448977) q1;
}

gate qg_input_oracle q0, q1 {
  gphase(pi/2);
  cx q0, q1;
  rz(-pi) q1;
  cx q0, q1;
}

gate qg_unitary q0, q1 {
  gphase(0.49429162153026596);
  U(1.0583306953513743, 1.6055468420682848, 2.547360931103836) q0;
  U(1.3002083645964566, 1.7647662212250008, 2.168905648143472) q1;
  cx q0, q1;
  U(0.857296122124801, -pi/2, pi/2) q0;
  U(1.3321978996415615, -0.7558000494353774, -0.245696228571751) q1;
  cx q0, q1;
  U(0.4583053185061749, -pi, pi/2) q0;
  U(1.0471975511965979, 2.5261129449194053, -0.6154797086703869) q1;
  cx q0, q1;
  U(0.811273105026535, -2.0143018497638505, -2.3268766920690336) q0;
  U(0.5721438701995434, -0.8909604995527607, 1.5310245047222137) q1;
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
