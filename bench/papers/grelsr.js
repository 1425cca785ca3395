export const paper = 'Wang and Pan, "Groupwise Retargeted Least-Squares Regression".';

export const finding = 'It gives its accuracies only as charts.';

export const protocol =
  'The table of [lrdlsr](#lrdlsr) compares GReLSR with the figures that a later paper gives for it.';

export const cases = [];
