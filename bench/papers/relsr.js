export const paper = 'Zhang, Wang, Xiang and Liu, "Retargeted Least Squares Regression Algorithm".';

export const finding = 'It gives its accuracies only as charts.';

export const protocol =
  'The table of [lrdlsr](#lrdlsr) compares DLSR and ReLSR with the figures that a later paper gives for them. The six rows that its Table I works by hand are in the tests.';

export const cases = [];
