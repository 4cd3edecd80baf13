OPENQASM 2.0;
// inputs = LMAE
// outputs = PMPP
// Qubits in: memory 1; ancilla (in state |0>) 2; information 0; ebit 3
// Qubits out: memory 1; physical 0, 2-3
include "qelib1.inc";

qreg q[4];

x q[2];
h q[0];
cx q[0], q[1];
s q[1];
cz q[1], q[2];
id q[3];
