venus = Venus
