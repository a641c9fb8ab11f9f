not-an-admin = Kei Adminrächt
